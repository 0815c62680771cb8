mod implications;
mod rules;
mod soundness;
