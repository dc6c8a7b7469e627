"""Which alternative to choose: ranges, contenders, questions and the recommendation."""
