"""What results leave uncovered, and the auctions that buy it again."""
