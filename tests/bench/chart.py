"""Draws the performance page's chart: a row for each workload, a mark for each contender."""

import math
from html import escape

from report import Results

WIDTH, LEFT, RIGHT, ROW = 850, 240, 820, 22
# Mid tones, which read on a light page and on a dark one. Shapes differ too, for the colour-blind.
INK, KMP = "#7d8590", "#2f81f7"
PEER_MARKS = {
    "StringZilla": '<path d="M0-6 6 0 0 6-6 0z" fill="#e0762b"/>',
    "Hyperscan": '<path d="M0-5.5 5.5 4.5H-5.5z" fill="#2da06a"/>',
    "memmem": '<path d="M-4-4H4V4H-4z" fill="#c061cb"/>',
    "textbook KMP": f'<path d="M-4-4 4 4M-4 4 4-4" stroke="{INK}" stroke-width="2"/>',
    "floor": f'<path d="M0-8V8" stroke="{INK}" stroke-width="2.5"/>',
}
KERNEL_MARKS = [f'<circle r="4.5" fill="{KMP}"/>',
                f'<circle r="7" fill="none" stroke="{KMP}" stroke-width="1.8"/>']


def text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y + 4:.0f}" {attributes}>{escape(content)}</text>'


def placed(x: float, y: float, mark: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.0f})">{mark}</g>'


def rule(path: str, opacity: float) -> str:
    return f'<path d="{path}" stroke="{INK}" stroke-opacity="{opacity}"/>'


def draw(panels: dict[str, Results]) -> str:
    """Each panel has its own logarithmic axis."""
    variants = next(iter(panels.values())).variants
    series = [(f"kmp, {variant.kernel}", "kmp", variant, mark)
              for variant, mark in zip(variants, KERNEL_MARKS)]
    series += [(name, name, variants[0], mark) for name, mark in PEER_MARKS.items()]
    title = "Milliseconds to count the matches in a table (log scale; further left is faster)"
    parts = [text(10, 16, title, 'font-size="15" font-weight="bold"')]
    for n, (legend, _, _, mark) in enumerate(series):
        parts += [placed(18 + 125 * n, 44, mark), text(31 + 125 * n, 44, legend)]

    y = 80
    for heading, results in panels.items():
        logs = {label: [math.log10(costs[name][variant].milliseconds)
                        for _, name, variant, _ in series]
                for label, costs in results.workloads.items()}
        every = [log for row in logs.values() for log in row]
        low, high = min(every) - 0.1, max(every) + 0.1
        stretch = (RIGHT - LEFT) / (high - low)
        parts.append(text(LEFT - 12, y, heading, 'text-anchor="end" font-weight="bold"'))
        steps = (1,) if high - low > 3 else (1, 2, 5)
        for tick in (step * 10.0 ** power for power in range(-3, 7) for step in steps):
            if low <= math.log10(tick) <= high:
                x = LEFT + (math.log10(tick) - low) * stretch
                parts += [text(x, y, f"{tick:,g}", 'text-anchor="middle"'),
                          rule(f"M{x:.0f} {y + 10}v{ROW * len(logs)}", 0.35)]
        for label, row in logs.items():
            y += ROW
            parts += [text(LEFT - 12, y, label.replace("`", ""), 'text-anchor="end"'),
                      rule(f"M{LEFT} {y}H{RIGHT}", 0.18)]
            marks = [placed(LEFT + (log - low) * stretch, y, mark)
                     for log, (_, _, _, mark) in zip(row, series)]
            parts += reversed(marks)  # kmp's on top
        y += 2 * ROW
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y - ROW}" '
                      f'width="{WIDTH}" font-family="sans-serif" font-size="13" fill="{INK}">',
                      f"<title>{title}</title>", *parts, "</svg>\n"])
