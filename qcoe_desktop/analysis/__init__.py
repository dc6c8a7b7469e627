"""Questions answered from an envelope: why, how sure, what to ask and what to do."""
