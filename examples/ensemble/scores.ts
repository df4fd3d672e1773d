import { align, concat, type Dataset } from "dimwise";

/** A score of forecasts against the truth, over some dimensions. */
export type Metric = (forecast: Dataset, truth: Dataset, dims: string[]) => Dataset;

export const METRICS = {
  /** Root mean square error. */
  rmse: (forecast, truth, dims) => forecast.subtract(truth).pow(2).mean(dims).sqrt(),

  /** Anomaly correlation, with each side's anomalies taken from its own mean over the pairs. */
  acc(forecast, truth, dims) {
    const paired = forecast.add(truth).notnull();
    const [a, b] = [forecast, truth]
      .map((x) => x.where(paired))
      .map((x) => x.subtract(x.mean(dims)));
    return a
      .multiply(b)
      .mean(dims)
      .divide(a.std(dims).multiply(b.std(dims)));
  },
} satisfies Record<string, Metric>;

/** A series along `time` as the forecasts meet it: at `init + lead`, and NaN where it has no value. */
export function atValidTime(series: Dataset, hindcast: Dataset): Dataset {
  const { init, lead } = hindcast.coords;
  const byLead = Array.from({ length: lead.size }, (_, i) => {
    const shifted = series.assignCoords({
      time: series.coords.time.subtract(lead.isel({ lead: i }, { drop: true })),
    });
    const starts = init.resetCoords(undefined, { drop: true });
    return align([starts, shifted.rename({ time: "init" })], { join: "left" })[1];
  });
  return concat(byLead, "lead").assignCoords({ lead });
}
