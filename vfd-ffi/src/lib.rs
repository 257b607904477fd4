//! libvfd, the C interface of `vfd-sdk`. The comments on the exports become `include/vfd.h`.
//!
//! # Safety
//!
//! Every export has one contract: a pointer is NULL or points to what the header says, and a handle has not
//! been freed. Exports pass their pointers on unread, and only `pointer` follows them.
#![allow(unsafe_code, reason = "C hands us raw pointers")]

// The header lists the functions in this order.
mod status;

mod display;

mod frame;

mod capabilities;
mod controller;
mod lists;
mod simulator;

mod glass;

mod pointer;
