"""What two or more apps need."""
