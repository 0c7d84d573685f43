// The language ids that package.json contributes.

import { contributes } from "../package.json";
import { isPackagedId } from "./packages";

/** Each bundled language's id, with the ending of its files' names. */
export const BUNDLED = new Map(
  contributes.languages.flatMap(
    ({ id, extensions }) => extensions?.map((ending) => [id, ending] as const) ?? [],
  ),
);

/** For users' languages, since no id can be added while VS Code runs. */
export const SPARE_IDS = contributes.languages.map(({ id }) => id).filter((id) => !BUNDLED.has(id));

/** Whether this extension's default settings hold under a language id. A packaged language has the same. */
export function isOwnId(id: string): boolean {
  return BUNDLED.has(id) || SPARE_IDS.includes(id) || isPackagedId(id);
}
