"""What is *likely*, allowing for slips. Nothing here is a guarantee.

`heights` turns the assumptions into ingredients, `formulas` mixes those into value functions,
`evidence` scores them against what was said, and `sampler` draws the ones that fit. `belief` holds
the draws, from which `questioning` chooses what to ask and `advising` what to say.
"""
