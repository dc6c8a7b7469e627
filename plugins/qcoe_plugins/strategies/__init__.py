"""Ways of choosing questions. They are imported only when an interview needs them."""

from collections.abc import Sequence

from qcoe_desktop.plugin import hookimpl


@hookimpl
def qcoe_question_strategies() -> Sequence[object]:
    from qcoe_plugins.strategies.careful import Careful
    from qcoe_plugins.strategies.proof import Proof
    from qcoe_plugins.strategies.sure import Sure

    return [Careful(), Proof(), Sure()]
