"""The Results page, which shows whatever panels are installed."""
