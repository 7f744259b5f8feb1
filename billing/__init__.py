"""What every payable document shares: acts, signing, invoices, payments, the ledger, VAT and prices."""
