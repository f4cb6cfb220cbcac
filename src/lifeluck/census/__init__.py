"""Records of marked individuals: from them to a model and a test of luck, and back."""
