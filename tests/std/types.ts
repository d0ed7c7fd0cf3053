// The part of @std/testing/types that the tests use.

export type IsExact<A, B> = (<X>() => X extends A ? 1 : 2) extends
  <X>() => X extends B ? 1 : 2 ? true : false;

export function assertType<Claim extends boolean>(_expected: Claim): void {}
