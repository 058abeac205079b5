export const SLICE_ADVICE =
  ' The module holds only what the files of --for name. If the API has this, run snugql generate again, with a file that names it.';

/** The error message for a type that a module's slice lacks, or has only in part. */
export function outsideSlice(name: string): string {
  return `This use of ${name} is outside the generated module's slice.${SLICE_ADVICE}`;
}
