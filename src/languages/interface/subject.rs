//! An implementation under test that is a Rust closure.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Answer, AnyCase, Examine, Judged, Role, TestCase};

/// A Rust closure in some role. Each language makes them in its module `subject`.
pub struct Subject<C: TestCase> {
    pub(crate) role: Role,
    pub(crate) answer: Answering,
    case: PhantomData<fn(&C)>,
}

/// From a case and the fuel for an interpreter, an answer.
pub(crate) type Answering = Arc<dyn Fn(&dyn AnyCase, u64) -> Answer + Send + Sync>;

impl<C: TestCase> Subject<C> {
    pub(crate) fn new<T: Examine, A: Send + 'static, J: Into<Judged> + 'static>(
        role: Role,
        answer: impl Fn(&C, u64) -> A + Send + Sync + 'static,
        judge: fn(&T, A) -> J,
    ) -> Subject<C> {
        let answer = move |case: &dyn AnyCase, fuel| Answer::new(answer(case.typed(), fuel), judge);
        Subject { role, answer: Arc::new(answer), case: PhantomData }
    }
}

impl<C: TestCase> fmt::Debug for Subject<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subject").field("role", &self.role).finish_non_exhaustive()
    }
}
