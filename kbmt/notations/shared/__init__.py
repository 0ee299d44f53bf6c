"""What the notations share: the results that they hand to the front ends, and the work that is the same in all."""
