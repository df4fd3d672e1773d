import { DimwiseError } from "../errors/error.js";
import { type DType, floatResult, isBigInt, isFloat, isNumeric, isReal, isTime } from "./dtype.js";
import { type ElementwiseKernel, type ElementwisePlan, registerKernel } from "./kernel.js";
import { roundToMicrosecond } from "./microsecond.js";
import { exactNumber } from "./scalar.js";
import { VECTOR } from "./vector.js";

/** A loop over tiles of two operands. Each is written out, so that each is compiled on its own. */
type Loop = (out: Float64Array, inputs: readonly Float64Array[], n: number) => void;

interface Operator {
  readonly real: Loop;
  readonly vector?: number;
  readonly complex?: Loop;
  /** The exact result for integers, where that is an integer. */
  readonly exact?: (a: bigint, b: bigint) => bigint;
  /** The result's dtype where times take part, by the kinds of the operands. */
  readonly times?: Readonly<Record<string, DType>>;
}

function planOperator(op: Operator, dtypes: readonly DType[]): ElementwisePlan | undefined {
  const { real, vector, complex, exact, times } = op;
  if (dtypes.some(isTime)) {
    const dtype = times?.[dtypes.map((each) => (isReal(each) ? "number" : each)).join(" ")];
    const rounded: Loop = (out, inputs, n) => {
      real(out, inputs, n);
      for (let i = 0; i < n; i++) out[i] = roundToMicrosecond(out[i]);
    };
    return dtype && { dtype, loop: isTime(dtype) ? rounded : real };
  }
  if (!dtypes.every(isNumeric)) return undefined;
  const dtype = floatResult(dtypes);
  if (dtype === "complex128") return complex && { dtype, complex: true, loop: complex };
  if (!exact || !dtypes.some(isBigInt)) return { dtype, loop: real, vector };
  return { dtype, loop: checked(real, exact, dtypes.some(isFloat)) };
}

/** The loop, refusing a result of 64-bit integers that float64 has rounded. */
function checked(real: Loop, exact: (a: bigint, b: bigint) => bigint, mixed: boolean): Loop {
  return (out, inputs, n) => {
    real(out, inputs, n);
    const [a, b] = inputs;
    for (let i = 0; i < n; i++) {
      if (Math.abs(out[i]) < 2 ** 53) continue;
      if (mixed && !(Number.isSafeInteger(a[i]) || Number.isSafeInteger(b[i]))) continue;
      if (a[i] % 1 === 0 && b[i] % 1 === 0) exactNumber(exact(BigInt(a[i]), BigInt(b[i])));
    }
  };
}

const operator = (name: string, op: Operator): ElementwiseKernel =>
  registerKernel({ name, plan: (dtypes: readonly DType[]) => planOperator(op, dtypes) });

const addTiles: Loop = (out, [a, b], n) => {
  for (let i = 0; i < n; i++) out[i] = a[i] + b[i];
};

export const addKernel = operator("add", {
  real: addTiles,
  vector: VECTOR.add,
  complex: (out, inputs, n) => addTiles(out, inputs, 2 * n),
  exact: (a, b) => a + b,
  times: {
    "datetime timedelta": "datetime",
    "timedelta datetime": "datetime",
    "timedelta timedelta": "timedelta",
  },
});

const subtractTiles: Loop = (out, [a, b], n) => {
  for (let i = 0; i < n; i++) out[i] = a[i] - b[i];
};

export const subtractKernel = operator("subtract", {
  real: subtractTiles,
  vector: VECTOR.subtract,
  complex: (out, inputs, n) => subtractTiles(out, inputs, 2 * n),
  exact: (a, b) => a - b,
  times: {
    "datetime timedelta": "datetime",
    "datetime datetime": "timedelta",
    "timedelta timedelta": "timedelta",
  },
});

export const multiplyKernel = operator("multiply", {
  real(out, [a, b], n) {
    for (let i = 0; i < n; i++) out[i] = a[i] * b[i];
  },
  vector: VECTOR.multiply,
  complex(out, [a, b], n) {
    for (let i = 0; i < 2 * n; i += 2) {
      out[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
      out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
  },
  exact: (a, b) => a * b,
  times: { "timedelta number": "timedelta", "number timedelta": "timedelta" },
});

export const divideKernel = operator("divide", {
  real(out, [a, b], n) {
    for (let i = 0; i < n; i++) out[i] = a[i] / b[i];
  },
  vector: VECTOR.divide,
  // Smith's method, which does not square the divisor and so does not overflow.
  complex(out, [a, b], n) {
    for (let i = 0; i < 2 * n; i += 2) {
      if (Math.abs(b[i]) >= Math.abs(b[i + 1])) {
        const ratio = b[i + 1] === 0 ? 0 : b[i + 1] / b[i];
        const scale = b[i] + b[i + 1] * ratio;
        out[i] = (a[i] + a[i + 1] * ratio) / scale;
        out[i + 1] = (a[i + 1] - a[i] * ratio) / scale;
      } else {
        const ratio = b[i] / b[i + 1];
        const scale = b[i + 1] + b[i] * ratio;
        out[i] = (a[i] * ratio + a[i + 1]) / scale;
        out[i + 1] = (a[i + 1] * ratio - a[i]) / scale;
      }
    }
  },
  times: { "timedelta number": "timedelta", "timedelta timedelta": "float64" },
});

/** C's `pow`, which NumPy follows; JavaScript's gives NaN for 1 to the power of NaN or infinity. */
function power(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

export const powKernel = operator("pow", {
  real(out, [a, b], n) {
    for (let i = 0; i < n; i++) out[i] = power(a[i], b[i]);
  },
  complex(out, [a, b], n) {
    for (let i = 0; i < 2 * n; i += 2) {
      const modulus = Math.hypot(a[i], a[i + 1]);
      const phase = Math.atan2(a[i + 1], a[i]);
      const size = power(modulus, b[i]) * Math.exp(-b[i + 1] * phase);
      const angle = b[i] * phase + (modulus === 0 ? 0 : b[i + 1] * Math.log(modulus));
      out[i] = size * Math.cos(angle);
      out[i + 1] = size * Math.sin(angle);
    }
  },
  exact(a, b) {
    if (b <= 1024n) return b < 0n ? 0n : a ** b;
    const message = `pow: ${a} to the power of ${b} is beyond float64. Take logarithms first.`;
    throw new DimwiseError("PRECISION_LOSS", message);
  },
});

/** The remainder takes the sign of the divisor, as in Python and unlike JavaScript's `%`. */
export const modKernel = operator("mod", {
  real(out, [a, b], n) {
    for (let i = 0; i < n; i++) {
      const rest = a[i] % b[i];
      out[i] = rest === 0 ? 0 * Math.sign(b[i]) : rest < 0 === b[i] < 0 ? rest : rest + b[i];
    }
  },
  times: { "timedelta timedelta": "timedelta" },
});
