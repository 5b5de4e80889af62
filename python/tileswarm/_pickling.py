"""What a model must take along when joblib or Dask sends its class to another process.

Their cloudpickle copies a class from a script or a notebook. It leaves out the source of the
methods, and sorts the attributes, whose order numbers the kinds and fields.
"""

from types import FunctionType
from typing import Any

from . import _source

Sources = list[tuple[FunctionType, str, str]]  # each with the name and the text of its file


class Luggage:
    """An attribute of every model. It is packed only when the class is pickled."""

    def __init__(self, model: Any) -> None:
        self._model = model

    def __reduce__(self) -> tuple[Any, ...]:
        from ._model.digest import Survey

        survey = Survey(self._model, exact=True)
        orders = {cls: [name for name in vars(cls) if name[:2] != "__"] for cls in survey.classes}
        attributes = [each for cls in orders for each in vars(cls).values()]
        functions = survey.functions + [it for it in attributes if isinstance(it, FunctionType)]
        sources = [(it, it.__code__.co_filename, _source.text_of(it)) for it in functions]
        return _unpack, (self._model, orders, sources)


def _unpack(model: type, orders: dict[type, list[str]], sources: Sources) -> Luggage:
    for function, file, text in sources:
        _source.adopt(function, file, text)
    for cls, names in orders.items():
        if [name for name in vars(cls) if name[:2] != "__"] == names:
            continue
        # An attribute that is still to come gets a place, which it will keep.
        for name in names:
            value = vars(cls).get(name)
            if name in vars(cls):
                delattr(cls, name)
            setattr(cls, name, value)
    return Luggage(model)
