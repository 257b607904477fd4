//! Byte streams from the manuals and from real clients.
