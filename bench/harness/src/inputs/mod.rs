//! The texts that contestants work on. None is kept in the repository.

pub mod seeded;
pub mod system;
