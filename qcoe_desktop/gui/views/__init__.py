"""The Results page: plots of the envelope, the ranking and the what-if form."""
