from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import ceil
from time import perf_counter


@dataclass(frozen=True)
class Figure:
    name: str
    measured: float
    against: float
    unit: str
    limit: float
    details: dict[str, float] = field(default_factory=dict)

    @property
    def value(self) -> float:
        return self.measured / self.against

    @property
    def verdict(self) -> str:
        return "miss" if self.value > self.limit else "ok"

    def as_json(self) -> dict[str, object]:
        amounts = {"measured": self.measured, "against": self.against, **self.details}
        return {
            "name": self.name,
            "value": round(self.value, 3),
            "limit": self.limit,
            "verdict": self.verdict,
            "unit": self.unit,
            **{name: round(amount, 3) for name, amount in amounts.items()},
        }

    def __str__(self) -> str:
        return (
            f"{self.name:<40}{self.value:6.2f}  limit {self.limit:<5g}{self.verdict:<6}"
            f"{self.measured:.2f} against {self.against:.2f} {self.unit}"
        )


def seconds(work: Callable[[], object]) -> float:
    start = perf_counter()
    work()
    return perf_counter() - start


def p95(times: Sequence[float]) -> float:
    return sorted(times)[ceil(len(times) * 0.95) - 1]
