//! What a course needs besides the languages: reviews of derivations, labs and pictures.

pub(crate) mod lab;
pub(crate) mod pictures;
pub(crate) mod review;
