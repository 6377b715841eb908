/** A run is known by the `Cost` that it adds its work to. Only the object's identity matters here. */
export interface RunKey {
  readonly flops: number;
}
