"""Line charts as SVG, side by side in one picture."""

import math
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

WIDTH, HEIGHT = 460, 340
LEFT, RIGHT, TOP, BOTTOM = 70, 30, 80, 50
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"]  # told apart with any colour vision


@dataclass
class Chart:
    title: str
    x_label: str
    y_label: str
    log_y: bool = False
    from_zero: bool = True
    series: dict[str, list[tuple[float, float]]] = field(default_factory=dict)

    def add(self, name: str, x: float, y: float) -> None:
        points = self.series.setdefault(name, [])  # even an empty series keeps its colour
        if math.isfinite(y) and (y > 0 or not self.log_y):
            points.append((x, y))


def linear_ticks(low: float, high: float) -> list[float]:
    """Round values that enclose the range."""
    span = high - low or abs(high) / 100 or 1
    unit = 10.0 ** math.floor(math.log10(span / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if span / (unit * factor) <= 5)
    first = math.floor(low / step)
    return [index * step for index in range(first, max(math.ceil(high / step), first + 1) + 1)]


def decade_ticks(low: float, high: float) -> list[float]:
    first = math.floor(math.log10(low))
    return [10.0 ** power for power in range(first, max(math.ceil(math.log10(high)), first + 1) + 1)]


def label(x: float, y: float, text: str, attributes: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(text)}</text>'


def draw(chart: Chart) -> list[str]:
    """The x axis is logarithmic, and is marked where there are points."""
    xs = sorted({x for points in chart.series.values() for x, _ in points})
    ys = [y for points in chart.series.values() for _, y in points]
    low = 0 if chart.from_zero and not chart.log_y else min(ys)
    ticks = (decade_ticks if chart.log_y else linear_ticks)(low, max(ys))

    def across(x: float) -> float:
        share = math.log(x / xs[0]) / math.log(xs[-1] / xs[0]) if len(xs) > 1 else 0.5
        return LEFT + 15 + share * (WIDTH - LEFT - RIGHT - 30)

    def down(y: float) -> float:
        bottom, top, at = (math.log(value) if chart.log_y else value for value in (ticks[0], ticks[-1], y))
        return HEIGHT - BOTTOM - (at - bottom) / (top - bottom) * (HEIGHT - TOP - BOTTOM)

    parts = [label(LEFT, 22, chart.title, 'font-weight="bold" font-size="14"'),
             label((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 12, chart.x_label),
             label(-(TOP + HEIGHT - BOTTOM) / 2, 16, chart.y_label,
                   'text-anchor="middle" transform="rotate(-90)"')]
    for tick in ticks:
        parts += [f'<path d="M{LEFT} {down(tick):.1f}H{WIDTH - RIGHT}" stroke="#ddd"/>',
                  label(LEFT - 6, down(tick) + 4, f"{tick:g}", 'text-anchor="end"')]
    last_marked = -math.inf
    for x in xs:
        if across(x) - last_marked > 24:
            last_marked = across(x)
            parts.append(label(last_marked, HEIGHT - BOTTOM + 18, f"{x:g}"))
    for index, (name, points) in enumerate(chart.series.items()):
        if not points:
            continue
        colour = COLOURS[index % len(COLOURS)]
        places = [(f"{across(x):.1f}", f"{down(y):.1f}") for x, y in sorted(points)]
        parts.append(f'<polyline points="{" ".join(map(",".join, places))}" fill="none" stroke="{colour}" '
                     'stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3.5" fill="{colour}"/>' for x, y in places]
        parts.append(label(LEFT + index % 2 * 180, 42 + index // 2 * 17, f"● {name}", f'fill="{colour}"'))
    return parts


@dataclass
class Plot:
    name: str
    charts: list[Chart]

    def save(self, folder: Path) -> Path | None:
        """Writes nothing if there is nothing to show."""
        charts = [chart for chart in self.charts if any(chart.series.values())]
        if not charts:
            return None
        width = WIDTH * len(charts)
        parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" '
                 f'viewBox="0 0 {width} {HEIGHT}" font-family="sans-serif" font-size="12">',
                 '<rect width="100%" height="100%" fill="white"/>']
        for index, chart in enumerate(charts):
            parts += [f'<g transform="translate({index * WIDTH})">', *draw(chart), "</g>"]
        path = folder / f"{self.name}.svg"
        path.write_text("\n".join([*parts, "</svg>\n"]), encoding="utf-8")
        return path
