// What precache.py writes above the service worker's first line.
declare const RELEASE: {
  version: string;
  /** The digest of each file, by path. */
  files: Record<string, string>;
  /** The path of each kept page, by language and then by name. */
  pages: Record<string, Record<string, string>>;
  /** The name of the kept page that answers each path. */
  routes: Record<string, string>;
  tiles: { pattern: string; most: number } | null;
};
