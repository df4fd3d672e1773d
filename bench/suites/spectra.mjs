import { dataArray } from "dimwise";
import FFT from "fft.js";

const SEGMENTS = { sampleRate: 48000, window: "hann", nperseg: 1024, noverlap: 512 };

/** A signal along its first axis. Like its peer, it has a rate and no labels. */
const signal = ({ data, shape }) =>
  dataArray(data, { dims: ["time", "channel"].slice(0, shape.length), shape });

/** A row whose work is a function of its inputs as signals. */
const row = (title, reach, work, peer = "SciPy") => ({
  title,
  peer,
  reach,
  prepare({ x, y }) {
    const signals = [signal(x), y && signal(y)];
    return () => work(...signals);
  },
});

const rfft = (x) => x.dsp.rfft();

export const rows = {
  spectrogram: row("spectrogram of 8 million samples, Hann 1024, half overlap", 3, (x) =>
    x.dsp.spectrogram(SEGMENTS),
  ),
  welch: row("welch of the same", 4, (x) => x.dsp.welch(SEGMENTS)),
  welch_time_first: row("welch of 125,000 x 64, time first", 1, (x) => x.dsp.welch(SEGMENTS)),
  welch_median: row("median welch of 2 million samples", 1, (x) =>
    x.dsp.welch({ ...SEGMENTS, average: "median" }),
  ),
  coherence: row("coherence of 2 million samples", 1, (x, y) => x.dsp.coherence(y, SEGMENTS)),
  stft_istft: row("stft and istft of 2 million samples", 1, (x) =>
    x.dsp.stft(SEGMENTS).dsp.istft(),
  ),
  rfft_power_of_two: row("rfft of 2^20", 1, rfft),
  rfft_million: row("rfft of 10^6", 1, rfft),
  rfft_prime: row("rfft of the prime 999,983", 1, rfft),
  rfft_fftjs: {
    ...row("rfft of 2^20", 1, rfft, "fft.js"),
    versus({ x: { data } }) {
      const fft = new FFT(data.length);
      return () => {
        const bins = new Float64Array(2 * data.length);
        fft.realTransform(bins, data);
        return bins.subarray(0, data.length + 2);
      };
    },
  },
  fft_2d: row("rfft over both dimensions of 1024 x 1024", 1, (x) =>
    x.dsp.rfft({ dim: ["time", "channel"] }),
  ),
  hilbert: row("hilbert of 2^20", 1, (x) => x.dsp.hilbert()),
  unwrap: row("unwrap of 2 million samples", 1, (x) => x.dsp.unwrap(), "NumPy"),
  convolve: row("convolve 2 million samples with 2,001", 1, (x, y) => x.dsp.convolve(y)),
  correlate: row("correlate two of 500,000 samples", 1, (x, y) => x.dsp.correlate(y)),
  lomb_scargle: {
    title: "lombScargle of 2,000 samples at 1,000 frequencies",
    peer: "SciPy",
    reach: 1,
    prepare({ x, time, f }) {
      const uneven = dataArray(x.data, { dims: "time", coords: { time: time.data } });
      return () => uneven.dsp.lombScargle(f.data);
    },
  },
};
