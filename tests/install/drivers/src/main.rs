//! Usage: app STATEMENT...; see ../../drivers.py.
mod kmp;

use rusqlite::{Connection, Error, Result};

/// Stands in for r2d2_sqlite, which Debian lacks, and takes the same function.
struct Manager(fn(&mut Connection) -> Result<()>);

impl r2d2::ManageConnection for Manager {
    type Connection = Connection;
    type Error = Error;

    fn connect(&self) -> Result<Connection> {
        let mut conn = Connection::open_in_memory()?;
        self.0(&mut conn)?;
        Ok(conn)
    }

    fn is_valid(&self, _: &mut Connection) -> Result<()> {
        Ok(())
    }

    fn has_broken(&self, _: &mut Connection) -> bool {
        false
    }
}

#[cfg(not(feature = "linked"))]
fn manager() -> Manager {
    Manager(kmp::load)
}

#[cfg(feature = "linked")]
fn manager() -> Manager {
    kmp::register();
    Manager(|_| Ok(()))
}

fn main() {
    let pool = r2d2::Pool::new(manager()).unwrap();
    for conn in [(); 3].map(|_| pool.get().unwrap()) {
        for statement in std::env::args().skip(1) {
            if let Err(error) = conn.execute_batch(&statement) {
                println!("{error}");
            }
        }
    }
}
