// How every part of a repository is chosen. A wrong mutation is far worse than none, so a root
// field is chosen only if its name says what it does to this type, its shape agrees, and no other
// field fits equally well.
import type { FieldDefinition } from '../../graphql/registry/introspection';

/** Why a field cannot be used, as the end of a sentence that starts with its name. */
export class Unusable {
  constructor(readonly reason: string) {}
}

export interface Choice<Part> {
  readonly part?: Part;
  /** With no part, the fields to consider, each with the reason that it was not taken. */
  readonly candidates: readonly string[];
}

/** One part of a repository, as code. */
export interface Code {
  /** The function, whose lines after the first are indented as if it began at the margin. */
  readonly text: string;
  /** Comments for whoever reviews the printed code. */
  readonly notes?: readonly string[];
}

export interface Search<Part> {
  /**
   * The fields whose names fit, in groups. A later group counts only if no earlier field is usable.
   */
  readonly named: readonly (readonly FieldDefinition[])[];
  /** Fields that are never taken, but may be what the user wants. */
  readonly similar: readonly FieldDefinition[];
  /** Makes the part from a field whose shape fits. */
  readonly attempt: (field: FieldDefinition) => Part | Unusable;
}

export function choose<Part>({ named, similar, attempt }: Search<Part>): Choice<Part> {
  const reasons = new Map<string, string>();
  for (const group of named) {
    const parts = group.flatMap(field => {
      const outcome = field.isDeprecated ? new Unusable('is deprecated') : attempt(field);
      reasons.set(
        field.name,
        outcome instanceof Unusable ? outcome.reason : 'fits, but so does another',
      );
      return outcome instanceof Unusable ? [] : [outcome];
    });
    if (parts.length === 1) return { part: parts[0]!, candidates: [] };
    if (parts.length) break;
  }
  const others = similar.map(field => field.name).filter(name => !reasons.has(name));
  return { candidates: [...[...reasons].map(([name, why]) => `${name} ${why}`), ...others] };
}
