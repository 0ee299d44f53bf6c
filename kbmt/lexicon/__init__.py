"""Dictionary entries, their formats, the compiled store and the concept hierarchy."""
