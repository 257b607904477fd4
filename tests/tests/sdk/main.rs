//! The SDK from its public interface down to the simulator's glass. A datasheet rule that is broken on the
//! way fails the call that broke it, so every `unwrap` here also checks the timing.

mod matrix;
