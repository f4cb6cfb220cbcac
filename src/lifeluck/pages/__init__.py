"""What people open: the results page, the explorer and the page of one model."""
