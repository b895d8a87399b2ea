"""Who surveys what, and the queue of buildings still to visit."""
