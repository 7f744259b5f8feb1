"""Details, gates, sealed offers, results, appeals and the public record."""
