"""What passes between the operator and its bank: statements come in, and payment orders go out."""
