"""Writes random rules over all that a rule may use. fuzz_rules.py runs them."""

import random
import re

HEAD = """
import enum, math, random, statistics
from collections import Counter
from typing import NamedTuple
import numpy as np
import tileswarm as ts

INTS, REALS, BOTH = [3, -1, 0, 7], (0.5, -2.25, 2.675), [[1, 2.5], [4, 5], [0.5, -1.5]]
PRICES, SOME = {"a": 1, "b": 2.5, "c": -3}, frozenset({1, 3, 2.5})
ROWS = np.array([[1.5, -2.0, 0.125], [2.675, 0.0, 4.0]])
COUNTS, MASK, HALF = np.array([2, -3, 5]), np.array([True, False, True]), np.float64(0.5)

class Mood(enum.Enum):
    CALM = 1
    CROSS = 4

class Span(NamedTuple):
    low: float
    high: float = 10
    @property
    def width(self): return self.high - self.low

def sound(v): return v if v == v else 0
def scaled(v, *more, by=2, **named): return v * by + len(more)
def push(items, v):
    items.append(sound(v))
    return len(items)

def show(seen, v):
    if v != v or abs(v) == math.inf:
        seen += [7 if v != v else 8 if v > 0 else 9, 0]
    else:
        seen += [float(v), int(v) % 1009 if abs(v) < 9e18 else 0]

def digest(items):
    total = 0.0
    for item in items:
        total = total * 0.75 + float(item)
    return total

class Fields:
    def twice(self, v): return 2 * v
"""

START = """
i, j, u, v, flag = n, 2, x, 0, m > 0
xs, ys, whole = [n, x], [1, 2, 3], [m, 4, n]
pair, vec, word, maybe = (n, y), ts.Vec(x, 1), "a" if n > 0 else "b", None
"""

END = """
for items in (xs, ys, whole, self.past):
    shown.append(digest(items))
shown += [i, j, u, v, flag, pair[0], pair[1], vec.x + vec.y, maybe or 0, word == "a"]
shown += [self.real, self.count_, self.marks[1], ROUGH]
seen = [0.0] * (SEEN - 2 * len(shown))
for each in shown:
    show(seen, each)
self.seen = seen
"""
SEEN = 48

# These take long to compile, so a rule has only those that it uses: how each starts and is shown.
COSTLY = {
    "row": ("ROWS[n % 2]", "digest(row)"),
    "bag": ("{1, m}", "sum(q % 1009 for q in bag)"),
    "tally": ("Counter(whole)", "digest(tally.values())"),
    "book": ("{n: x}", "digest(book), digest(book.values())"),
}

# A name in capitals stands for a random expression of that sort.
FORMS = {
    "INT": """n; m; i; j; 0; 1; 3; -2; 7; self.count_; len(xs); (2**40); 9007199254740993;
        (INT + INT); (INT - INT); (INT * INT); (INT // (INT or 3)); (INT % (INT or 5)); (-INT);
        (INT // INT); (~INT); (INT & INT); (INT | INT); (INT ^ INT); (INT << SMALL); (INT >> SMALL);
        (INT ** SMALL); pow(INT, 2); abs(INT); int(NUM); round(NUM); round(INT, SMALL - 2);
        math.floor(NUM); math.ceil(NUM); math.trunc(NUM); (BOOL + BOOL + 0); (BOOL * INT);
        len(LIST); min(INT, INT); max(INT, INT, INT); (INT if BOOL else INT); (INT and INT);
        (INT or INT); INTS[INT % 4]; sum(WHOLES); LIST.count(sound(NUM)); LIST.index(sound(NUM));
        len(RANGE); RANGE[SMALL]; divmod(INT, INT or 2)[SMALL % 2]; push(xs, NUM); len(SET);
        tally[INT]; (Mood.CALM if BOOL else Mood.CROSS).value; int(COUNTS[SMALL % 3]);
        int(np.argmax(ARRAY)); sum(1 for q in LIST if q > NUM); (j := SMALL); self.twice(INT);
        len(ARRAY); tally.total(); Counter(WHOLES + [1]).most_common(1)[0][SMALL % 2];
        len({tuple(WHOLES), tuple(WHOLES)}); len({PAIR, PAIR}); len({WORD, WORD});
        self.marks[SMALL % 2]; int(np.sign(NUM))""",
    "SMALL": "0; 1; 2; 3; (n % 4); (m % 3); (INT % 4); int(BOOL)",
    "REAL": """x; y; u; 0.5; -1.5; 2.675; 0.0; 1e17; self.real; HALF; (REAL + NUM); (NUM - REAL);
        (REAL * NUM); (NUM / (NUM or 2)); (NUM / NUM); (-REAL); (REAL // (NUM or 0.75));
        (NUM % (REAL or 1.5)); float(NUM); abs(REAL); math.fabs(NUM); round(REAL, SMALL);
        round(REAL, SMALL - 2); math.sqrt(abs(NUM)); math.sqrt(NUM); math.copysign(NUM, REAL);
        math.fmod(NUM, NUM); REALS[INT % 3]; VEC.x; VEC.length; VEC.dot(VEC);
        ROWS[INT % 2, SMALL % 3]; ARRAY[SMALL % 2]; float(ARRAY.sum()); np.abs(REAL);
        float(np.mean(ARRAY)); float(max(ARRAY)); np.sqrt(abs(REAL)); np.minimum(REAL, NUM);
        np.maximum(NUM, REAL); np.clip(REAL, -1, NUM); float(np.median(SOUND)); math.radians(NUM);
        np.round(REAL, SMALL);
        self.past[SMALL % 3]; float(ARRAY.min()); (REAL if BOOL else REAL); float(np.sum(ARRAY))""",
    "NUM": """v; INT; REAL; INT; REAL; (NUM + NUM); (NUM - NUM); (NUM * NUM); (-NUM); (+NUM);
        abs(NUM); (NUM // (NUM or 2)); (NUM % (NUM or 3)); (NUM if BOOL else NUM); (NUM or NUM);
        (NUM and NUM); min(NUM, NUM); max(NUM, NUM, NUM); sum(LIST); min(LIST);
        max(LIST, default=NUM); LIST[INT % 2]; LIST[SMALL]; max(SOUND, key=lambda q: -abs(q));
        BOTH[INT % 3][SMALL % 2]; PRICES[WORD]; PAIR[SMALL % 2]; PRICES.get(WORD, NUM);
        (MAYBE or NUM); next((q for q in LIST if q > NUM), NUM); round(NUM, 1); scaled(NUM, by=NUM);
        scaled(NUM, *PAIR, other=1); Span(NUM).width; statistics.median(SOUND);
        (lambda q, r=NUM: q - r)(NUM); sum(a * b for a, b in zip(LIST, LIST)); book.get(INT, NUM);
        sum(k * q for k, q in enumerate(LIST, SMALL)); sum(k * q for k, q in DICT.items());
        COUNTS[SMALL % 3]; sum([(v := q) for q in LIST]); sum(sorted(SET)); (INT ** (SMALL * 9))""",
    "BOOL": """flag; True; False; (n > m); (x < y); (NUM < NUM); (NUM <= NUM); (NUM == NUM);
        (NUM != NUM); (NUM > NUM >= NUM); (not NUM); (BOOL and BOOL); (BOOL or BOOL); (BOOL & BOOL);
        (BOOL ^ BOOL); bool(LIST); bool(RANGE); (sound(NUM) in LIST); (INT not in RANGE);
        (NUM in (1, 2.5, n)); (NUM in SOME); (NUM in {0, m}); (WORD == WORD); (WORD < WORD);
        (WORD in PRICES); (WORD in "cab"); (MAYBE is None); bool(VEC); (MAYBE == MAYBE);
        (PAIR < PAIR); (PAIR == PAIR); (LIST == LIST); (LIST <= LIST); (VEC == VEC);
        any(q > NUM for q in LIST); all(LIST); math.isnan(NUM); math.isfinite(NUM); (INT in SET);
        math.isclose(NUM, NUM); isinstance(NUM, float); MASK[SMALL % 3]; (~MASK[SMALL % 3]);
        (MASK[SMALL % 3] + MASK[n % 3]); (ARRAY > NUM).any(); (SET <= SET); (SET == SET);
        (INT in book); (tuple(LIST) == tuple(LIST)); (bool(NUM) is True); (DICT == DICT)""",
    "LIST": """xs; ys; list(whole); []; SOUND; SOUND; (LIST + LIST); (LIST * SMALL); (SMALL * LIST);
        LIST[BOUND:BOUND]; LIST.copy(); LIST[BOUND:BOUND:(SMALL - 2) or 1];
        sorted(LIST, reverse=bool(BOOL)); list(reversed(LIST));
        sorted(LIST, key=lambda q: abs(q) // 2); [sound(q * NUM) for q in LIST if BOOL];
        list(RANGE); [a + b for a in RANGE for b in WHOLES]; [*LIST, sound(NUM)];
        (LIST if BOOL else LIST); list(BOTH[INT % 3]); list(self.past);
        [sound(q) for q in ARRAY.tolist()]; list(DICT.values());
        [q for _, q in zip(RANGE, reversed(LIST) if BOOL else LIST)]""",
    "SOUND": "[n, 0.5]; [sound(NUM)]; [sound(NUM), sound(NUM), sound(NUM)]",
    "WHOLES": "whole; INTS; [INT, INT]; list(RANGE); [q % 3 for q in WHOLES]; sorted(tally)",
    "BOUND": "None; 1; -1; (INT % 7 - 3)",
    "RANGE": "range(3); range(SMALL); range(SMALL, 6); range(INT % 9, -2, -1 - SMALL)",
    "PAIR": "pair; (1, 2); (sound(NUM), sound(NUM)); PAIR[::-1]; (PAIR if BOOL else PAIR)",
    "VEC": """vec; ts.Vec(1, 2); ts.Vec(NUM, NUM); (VEC + VEC); (VEC - PAIR); (VEC * NUM); (-VEC);
        (NUM * VEC); VEC.unit(); VEC.limit(2)""",
    "WORD": 'word; "a"; "c"; (WORD if BOOL else WORD); ("a", "b", "c")[INT % 3]',
    "MAYBE": "maybe; None; (sound(NUM) if BOOL else None); min(LIST, default=None); book.get(INT)",
    "ARRAY": """row; ROWS[0]; ROWS[INT % 2]; (ARRAY + ARRAY); (ARRAY * NUM); (NUM - ARRAY);
        (-ARRAY); (ARRAY / (NUM or 2)); (ARRAY * COUNTS); (ARRAY % 1.5); abs(ARRAY); ARRAY[::-1];
        (ARRAY * MASK); np.sqrt(np.abs(ARRAY)); np.maximum(ARRAY, NUM); np.clip(ARRAY, 0, 2);
        (ARRAY + [1, NUM, 3])""",
    "SET": """bag; {2}; {INT, INT}; set(WHOLES); {q % 4 for q in WHOLES}; (SET | SET); (SET & SET);
        (SET - SET)""",
    "DICT": """book; {1: 2}; {INT: sound(NUM), INT: 1}; {q: q / 2 for q in WHOLES};
        dict(zip(WHOLES, LIST))""",
    # These may differ from Python's in the last digits, so nothing is worked out from them.
    "ROUGH": """math.sin(u % 9); math.cos(NUM % 50); math.tan(NUM % 1); math.atan(NUM);
        math.exp(NUM); math.atan2(NUM, NUM); math.asin(NUM % 1); math.acos(NUM); math.sinh(NUM % 9);
        math.cosh(NUM % 9); math.tanh(NUM); math.log(NUM); math.log(abs(NUM) + 2, 3);
        math.log2(NUM); math.log10(NUM); (abs(NUM) ** REAL); (REAL ** (SMALL - 1));
        math.pow(NUM, NUM); math.hypot(NUM, NUM, NUM); math.dist(PAIR, PAIR);
        math.dist([NUM, 1, 2, NUM], [0, 0, NUM, 1]); statistics.fmean([u, 2]);
        statistics.stdev(INTS + [n]); np.std(COUNTS * n); np.dot(abs(ARRAY), abs(ARRAY));
        np.linalg.norm(ARRAY); np.exp(ARRAY % 3)[1]; (abs(ARRAY) ** 1.5)[0]; np.power(abs(REAL), 3);
        math.degrees(NUM); np.arctan2(NUM, REAL); np.hypot(NUM, NUM); np.log(abs(REAL) + 2)""",
    "DRAW": """random.random(); random.uniform(NUM, 9); random.gauss(0, 2);
        random.randint(-3, SMALL); random.choice(SOUND); random.sample(INTS, 2)[1];
        random.choices(REALS, [1, SMALL, 2])[0]; random.randrange(0, 9, 2); random.expovariate(2);
        random.betavariate(0.5, 2); np.random.rand(); np.random.normal(NUM); np.random.poisson(2);
        np.random.binomial(SMALL, 0.5); np.random.randn(); np.random.choice(COUNTS);
        np.random.randint(4); np.random.choice(3, p=abs(ROWS[0]))""",
    "LINE": """i = INT; j = INT; u = REAL; v = NUM; flag = BOOL; xs = LIST; ys = LIST; ys = xs;
        i += INT; j *= SMALL; i //= INT or 2; i **= SMALL; u -= NUM; u /= NUM or 4; v += NUM;
        v *= NUM; v %= NUM or 2; i, j = j, INT; u, v = float(v), u; v, u = PAIR; pair = PAIR;
        vec = VEC; vec += VEC; word = WORD; maybe = MAYBE; row = ARRAY; xs += LIST; ys *= SMALL;
        xs += PAIR; ys = ys + LIST; xs.append(sound(NUM)); ys.extend(LIST);
        xs.insert(INT % 9 - 4, sound(NUM)); v = xs.pop(); v = ys.pop(SMALL - 1); xs.sort();
        ys.sort(key=abs, reverse=True); xs.reverse(); ys.clear(); xs.remove(sound(NUM));
        xs[SMALL - 1] = sound(NUM); ys[0] += INT; del xs[0]; whole[SMALL % 3] = INT;
        xs[0], xs[-1] = xs[-1], xs[0]; whole[push(ys, 1) % 3] **= 2; bag.add(INT); bag.discard(INT);
        bag |= SET; bag -= SET; bag = SET; tally[INT % 5] += 1; tally.update(WHOLES); book = DICT;
        book[INT] = sound(NUM); v = book.pop(INT, 0); v = book.setdefault(INT, 2); self.real = NUM;
        self.real += NUM; self.count_ = INT; self.count_ -= SMALL; self.past[SMALL % 3] = NUM;
        self.past = self.past[1:] + [NUM]; self.past.append(self.past.pop(0)); self.past.sort();
        self.marks[SMALL % 2] += INT; self.marks.reverse(); assert BOOL or n != 5;
        i, j, _ = range(n, n + 3)""",
}
FORMS = {sort: [it.strip() for it in forms.split(";")] for sort, forms in FORMS.items()}
SORT = re.compile(rf"\b({'|'.join(FORMS)})\b")
LEAVES = {sort: [it for it in forms if not SORT.search(it)] for sort, forms in FORMS.items()}
LEAVES["NUM"] += LEAVES["INT"][:9] + LEAVES["REAL"][:7]

BLOCKS = [
    "if BOOL:\n BODY",
    "if NUM:\n BODY\nelif MAYBE:\n BODY\nelse:\n BODY",
    "for j in RANGE:\n BODY",
    "for v in LIST[:4]:\n if BOOL:\n  continue\n BODY\n if BOOL:\n  break\nelse:\n BODY",
    "for j, v in enumerate(xs):\n xs[-1] = j\n if j > 3:\n  break\n BODY",
    "for v in reversed(ys):\n ys[0] = 9\n u += v",
    "for j, v, _ in zip(WHOLES, LIST, RANGE):\n BODY",
    "turn# = 0\nwhile turn# < 3 and BOOL:\n turn# += 1\n BODY",
    "match WORD:\n case 'a' | 'b' if BOOL:\n  BODY\n case 'c':\n  BODY\n case _:\n  pass",
    "match SMALL:\n case 1:\n  BODY\n case 2 | 3:\n  BODY",
    "def inner#(q):\n if q > NUM:\n  return q\n return v\nv = inner#(NUM) - inner#(i)",
    "once# = zip(LIST, LIST)\nv = sum(a for a, _ in once#) + len(list(once#))",
    "old# = self.past\nold#[1] = NUM\nself.past = [NUM, 2, 3]\nu = float(old#[1])",
]


class Writer:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.draws = self.dice.random() < 0.1
        self.names = 0

    def fill(self, text, depth):
        return SORT.sub(lambda sort: self.expression(sort[0], depth), text)

    def expression(self, sort, depth):
        if sort == "NUM" and self.draws and depth >= 0 and self.dice.random() < 0.2:
            sort = "DRAW"
        is_leaf = depth <= 0 or self.dice.random() < 0.15
        text = self.dice.choice((LEAVES if is_leaf else FORMS)[sort])
        return self.fill(text, depth - 1)

    def statement(self, depth):
        if depth == 0 or self.dice.random() < 0.65:
            return [self.fill(self.dice.choice(FORMS["LINE"]), self.dice.randint(1, 3))]
        self.names += 1
        lines = []
        for line in self.dice.choice(BLOCKS).replace("#", str(self.names)).split("\n"):
            indent = line.removesuffix("BODY")
            if indent == line:
                lines.append(self.fill(line, 2))
            else:
                lines += [indent + each for each in self.statement(depth - 1)]
        return lines


def _without_inner_walrus(line):
    """Python allows `:=` only in some places."""
    try:
        compile(
            f"def f():\n {line.strip().removeprefix('el')}{' pass' * line.endswith(':')}",
            "",
            "exec",
        )
    except SyntaxError:
        return re.sub(r"\([jv] := ", "(", line)
    return line


def write(seed, statements=4):
    """The text of a model, and whether it draws random numbers."""
    writer = Writer(seed)
    lines = [line for _ in range(statements) for line in writer.statement(2)]
    end = END.replace("ROUGH", writer.fill(writer.dice.choice(FORMS["ROUGH"]), 1))
    used = [name for name in COSTLY if re.search(rf"\b{name}\b", "\n".join([*lines, end]))]
    lines = [
        *START.strip().split("\n"),
        *(f"{name} = {COSTLY[name][0]}" for name in used),
        *lines,
        f"shown = [{', '.join(COSTLY[name][1] for name in used)}]",
        *end.replace("SEEN", str(SEEN)).strip().split("\n"),
    ]
    body = "\n".join(f"        {_without_inner_walrus(line)}" for line in lines)
    text = f"""{HEAD}
    def rule(self, n, m, x, y):
{body}

class Trial(ts.Model):
    n, m = ts.Param(0, min=-2e9, max=2e9), ts.Param(0, min=-2e9, max=2e9)
    x, y = ts.Param(0.0, min=-1e300, max=1e300), ts.Param(0.0, min=-1e300, max=1e300)

    class One(Fields, ts.Agent):
        count = 1
        real, count_ = ts.Field(1.5), ts.Field(4, type=int)
        past, marks = ts.Field([0.5, 2, -1]), ts.Field([1, 2], type=int)
        seen = ts.Field([0.0] * {SEEN})

        def setup(self, p):
            self.rule(p.n, p.m, p.x, p.y)

        def step(self, p):
            pass
"""
    return text, writer.draws
