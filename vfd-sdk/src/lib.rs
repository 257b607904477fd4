//! Drive vacuum fluorescent displays from a PC.
