"""Mass loss and what follows from it; chloride ingress; cover cracking."""
