import butterworth from "digital-filter/iir/butterworth.js";
import runSections from "digital-filter/core/filter.js";
import { dataArray } from "dimwise";
import Fili from "fili";

function signal({ x, time }, dims = x.shape.length > 1 ? ["channel", "time"] : ["time"]) {
  return dataArray(x.data, {
    dims,
    shape: x.shape,
    coords: { time: ["time", time.data, { units: "s" }] },
  });
}

function row(title, work, { dims, ...more } = {}) {
  const prepare = (inputs) => {
    const labelled = signal(inputs, dims);
    return () => work(labelled);
  };
  return { title, peer: "SciPy", prepare, ...more };
}

const lowpass = (x) => x.dsp.lowpass(50);
const onePass = (x) => x.dsp.lowpass(50, { zeroPhase: false });
const firOnce = (x) => x.dsp.lowpass(50, { design: "fir", taps: 255, zeroPhase: false });

export const rows = {
  lowpass_time_last: row("`lowpass`, 64 x 250,000, time last", lowpass, { reach: 4 }),
  lowpass_time_first: row("`lowpass`, 250,000 x 64, time first", lowpass, {
    reach: 4,
    dims: ["time", "channel"],
  }),
  lowpass_one_channel: row("`lowpass`, one channel of 8 million", lowpass, { reach: 3 }),
  lowpass_float32: row("`lowpass`, 64 x 250,000 float32", lowpass, { tolerance: 2 ** -22 }),
  lowpass_slow: row("`lowpass` at 0.0005 of Nyquist, 8 million", (x) => x.dsp.lowpass(0.25)),
  lowpass_grid: row("`lowpass`, 365 x 180 x 180, time first", lowpass, {
    dims: ["time", "lat", "lon"],
  }),
  lowpass_silence: {
    title: "`lowpass` of silence after a click, 64 x 250,000",
    peer: "dimwise on noise",
    tolerance: null,
    prepare: (inputs) => lowpass.bind(null, signal(inputs)),
    versus: ({ noise, time }) => lowpass.bind(null, signal({ x: noise, time })),
  },
  one_pass_fili: row("`lowpass` in one pass, 1 million", onePass, {
    peer: "fili",
    reach: 1,
    versus({ x }) {
      const design = { order: 2, characteristic: "butterworth", Fs: 1000, Fc: 50 };
      return () => new Fili.IirFilter(new Fili.CalcCascades().lowpass(design)).multiStep(x.data);
    },
  }),
  one_pass_digital_filter: row("`lowpass` in one pass, 1 million", onePass, {
    peer: "digital-filter",
    reach: 1,
    versus:
      ({ x }) =>
      () =>
        runSections(x.data.slice(), { coefs: butterworth(4, 50, 1000) }),
  }),
  fir: row("255-tap FIR in one pass, 4 million", firOnce, { peer: "SciPy `lfilter`", reach: 1 }),
  fir_against_fft: row("255-tap FIR in one pass, 4 million", firOnce, {
    peer: "SciPy `oaconvolve`",
  }),
  fir_zero_phase: row(
    "255-tap FIR with zero phase, 4 million",
    (x) => x.dsp.lowpass(50, { design: "fir", taps: 255 }),
    { reach: 1 },
  ),
  resample_poly: row(
    "`resamplePoly` of 100 s from 44.1 to 48 kHz",
    (x) => x.dsp.resamplePoly(48000, { sampleRate: 44100 }),
    { reach: 1 },
  ),
  resample_poly_bare: {
    title: "the same without labels, like the peer",
    peer: "SciPy",
    reach: 1,
    prepare({ x }) {
      const bare = dataArray(x.data, { dims: "time" });
      return () => bare.dsp.resamplePoly(48000, { sampleRate: 44100 });
    },
  },
  decimate: row("`decimate` by 4, 16 x 250,000", (x) => x.dsp.decimate(4)),
  savgol: row("`savgol` of 31, 16 x 250,000", (x) => x.dsp.savgol(31, { order: 3 })),
  medfilt: row("`medfilt` of 11, 2 million", (x) => x.dsp.medfilt(11)),
  detrend: row("`detrend`, 16 x 250,000", (x) => x.dsp.detrend()),
  find_peaks: row("`findPeaks` by prominence, 4 million", (x) =>
    x.dsp.findPeaks({ prominence: 0.5 }).get("width").multiply(1000),
  ),
};
