/** Something about a result that its status does not say, and that may make it another answer than was meant. */
export interface Warning {
  /** `docs/statuses.md` says what each means. Later releases may add kinds. */
  readonly kind: 'start-moved' | 'not-isolated' | 'conserved' | 'stability-uncertain';
  readonly message: string;
}
