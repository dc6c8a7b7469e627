"""The Allocate job: the mix of alternatives with the highest guarantee."""
