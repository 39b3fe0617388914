//! State spaces: the packed store, and the trees, graphs and searches built on it.

pub mod backward;
pub mod clover;
pub mod concretise;
mod cover_index;
pub mod lasso;
mod layout;
pub mod lineage;
pub mod markings;
pub mod predicate;
mod repeats;
pub mod states;
mod stepper;
mod store;
pub mod sweep;
pub mod tree;
pub mod wsn;
