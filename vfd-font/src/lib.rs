//! Character data for displays. No I/O.
