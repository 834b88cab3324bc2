import { checkOptions, checkValue, type FileRole, type Rule } from '@aulid/pager';

/** What a device charges for each access. */
export interface LatencyModel {
  /** For a transfer that does not start where the last one ended. */
  seekMicroseconds: number;
  /** For each transfer, wherever it starts. */
  requestMicroseconds: number;
  /** The transfer rate, which is also megabytes per second. */
  bytesPerMicrosecond: number;
  syncMicroseconds: number;
}

/** Round figures for a 7,200 rpm disk and a SATA flash drive. */
const LATENCY_MODELS = {
  hdd: { seekMicroseconds: 8000, requestMicroseconds: 50, bytesPerMicrosecond: 160, syncMicroseconds: 8000 },
  ssd: { seekMicroseconds: 0, requestMicroseconds: 80, bytesPerMicrosecond: 512, syncMicroseconds: 500 },
} satisfies Record<string, LatencyModel>;

export const LATENCY: Rule = {
  accepts: (value) => value === 'hdd' || value === 'ssd' || (typeof value === 'object' && value !== null),
  expected: "'hdd', 'ssd' or a model",
};

const TIME: Rule = {
  accepts: (value) => Number.isFinite(value) && (value as number) >= 0,
  expected: 'a number of at least 0',
};

const MODEL_RULES: Record<keyof LatencyModel, Rule> = {
  seekMicroseconds: TIME,
  requestMicroseconds: TIME,
  bytesPerMicrosecond: { accepts: (value) => typeof value === 'number' && value > 0, expected: 'above 0' },
  syncMicroseconds: TIME,
};

export function latencyModel(latency: 'hdd' | 'ssd' | LatencyModel): LatencyModel {
  if (typeof latency === 'string') return LATENCY_MODELS[latency];
  checkOptions('A latency model', latency, MODEL_RULES);
  for (const [name, rule] of Object.entries(MODEL_RULES)) {
    checkValue(name, latency[name as keyof LatencyModel], rule);
  }
  return { ...latency };
}

/** Adds up the time that a modelled device would have taken. Nothing waits. */
export class DeviceClock {
  microseconds = 0;
  readonly #model: LatencyModel;
  #headFile: FileRole | undefined;
  #headOffset = 0;

  constructor(model: LatencyModel) {
    this.#model = model;
  }

  transfer(file: FileRole, offset: number, size: number): void {
    const { seekMicroseconds, requestMicroseconds, bytesPerMicrosecond } = this.#model;
    if (file !== this.#headFile || offset !== this.#headOffset) this.microseconds += seekMicroseconds;
    this.microseconds += requestMicroseconds + size / bytesPerMicrosecond;
    this.#headFile = file;
    this.#headOffset = offset + size;
  }

  sync(): void {
    this.microseconds += this.#model.syncMicroseconds;
  }
}
