"""The search over a train: which trains are tried, how their stages bind one another, and the best whole."""
