"""Signing in, invitations, tokens and managing a team: all that changes an account."""
