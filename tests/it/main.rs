//! Tests that use the product from outside: the binary, a socket, a database.

mod import;
mod service;
mod support;
