"""What an unlocked vault offers: results, records, attachments, drafts, settings and what was deleted."""
