//! Usage: app STATEMENT...; see ../../drivers.py.
mod kmp;

use rusqlite::{Connection, Result};
use std::{env, thread};

#[cfg(feature = "linked")]
fn open() -> Result<Connection> {
    Connection::open_in_memory()
}

#[cfg(not(feature = "linked"))]
fn open() -> Result<Connection> {
    let mut conn = Connection::open_in_memory()?;
    kmp::load(&mut conn)?;
    Ok(conn)
}

fn run_statements() {
    let conn = open().unwrap();
    for statement in env::args().skip(1) {
        if let Err(error) = conn.execute_batch(&statement) {
            println!("{error}");
        }
    }
}

fn main() {
    #[cfg(feature = "linked")]
    kmp::register();
    for worker in [run_statements; 3].map(thread::spawn) {
        worker.join().unwrap();
    }
}
