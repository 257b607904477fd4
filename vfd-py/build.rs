//! Linker arguments that an extension module needs.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // For a plain cargo build on macOS; maturin passes these itself.
    pyo3_build_config::add_extension_module_link_args();
    link_system_unwinder();
}

/// Python ends daemon threads with `pthread_exit`, which unwinds our frames with libgcc_s. Zig would link
/// LLVM's unwinder in its place, and mixing the two crashes the process as it exits.
fn link_system_unwinder() {
    let target = env::var("TARGET").unwrap_or_default();
    if !target.contains("linux-gnu") || env::var("HOST") != Ok(target) {
        return;
    }
    let Ok(output) = Command::new("cc").arg("-print-file-name=libgcc_s.so.1").output() else { return };
    let library = String::from_utf8_lossy(&output.stdout);
    if Path::new(library.trim()).is_file() {
        println!("cargo::rustc-link-arg-cdylib={}", library.trim());
    }
}
