// The phone app's data: what the server describes, what the phone stores, and what the API returns.

type Store = import("../../static/field/draft.js").Store;
type Api = import("../../static/field/api.js").Api;

/** What `el` and `fill` accept: nodes, text, nested lists, and false values, which are skipped. */
type Content = Node | string | false | 0 | null | undefined | Content[];

type AreaOutlines = GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon, { code: string }>;

// The form's description, from description.py.

interface Choice {
  value: string;
  label: string;
  help?: string | null;
}

interface Level2Item extends Choice {
  group: string;
  building_types: string[] | null;
  suggested_by: string[];
}

interface Fact {
  key: string;
  kind: "text" | "number" | "integer" | "year" | "boolean" | "choice" | "choices" | "province" | "district";
  group: string;
  label: string;
  help: string | null;
  unit: string | null;
  choices: Choice[];
}

interface Province extends Choice {
  districts: Choice[];
}

interface Description {
  form_version: number;
  facts: Fact[];
  groups: { key: string; label: string }[];
  provinces: Province[];
  photo_tags: Choice[];
}

/** Settings from pages.py. The form adds the optional fields once it has read them. */
interface Setup {
  language: string;
  csrf_cookie: string;
  description_url: string;
  sign_in_url: string;
  outlines_url: string;
  /** The folder of each province's district outlines. */
  districts_url: string;
  /** It changes when any of them does. */
  districts_edition: string;
  leaflet: { script: string; styles: string };
  tiles: { url: string; attribution: string };
  /** On the inspection pages only. */
  words?: InspectionWords;
  user?: string;
  pack?: Pack | null;
  localPoints?: BuildingPoint[];
}

// What the phone stores. Phones hold drafts from earlier versions, so fields may be added but not changed.

type Outcome = "surveyed" | "refused" | "not_found" | "demolished";
type MemberKind = "columns" | "walls";
type MemberRow = Record<string, string | number | boolean>;
type Members = Record<MemberKind, MemberRow[]>;
type FieldErrors = Record<string, string[]>;

/** Cleaned values by fact key. The description gives each fact's kind. */
type Facts = Record<string, any>;

/** By fact key: text exactly as typed, a choice's value, true, false or "unseen". */
interface Answers {
  name?: string;
  reference?: string;
  campus?: string;
  province?: string;
  district?: string;
  latitude?: string;
  longitude?: string;
  building_type?: string;
  [key: string]: string | boolean | undefined;
}

interface Point {
  latitude: number;
  longitude: number;
}

interface BuildingPoint {
  building?: string;
  name: string;
  province?: string;
  latitude: number | null;
  longitude: number | null;
}

interface MapPoint extends BuildingPoint {
  kind: string;
  href?: string;
}

interface PositionSource {
  method?: "gps" | "manual";
  accuracy_m?: number | null;
  taken_at?: string | null;
  stale?: boolean;
}

interface PhotoLabels {
  tag: string;
  caption: string;
}

interface Photo extends PhotoLabels {
  uid: string;
  /** The surveyor removed it. */
  removed: boolean;
  /** An upload was started, so the server may have it. */
  offered: boolean;
  /** A deletion was started, so the server may no longer have it. */
  deleting?: boolean;
  /** How the server has stored it. */
  confirmed: (PhotoLabels & { thumbnail_url: string }) | null;
}

interface Sketch {
  strokes: [number, number][][];
  changed: boolean;
  /** The uid of the photo that it was last saved as. */
  photo: string | null;
  /** The sketch before Clear was pressed, for Undo. */
  cleared: Sketch | null;
}

interface Draft {
  form_version: number;
  survey: string;
  building: string;
  surveyed_on: string;
  outcome: Outcome;
  campus: string | null;
  /** The campus's name when the draft began. */
  campus_name: string | null;
  /** The uid of the campus's whole-campus record. */
  campus_record: string | null;
  /** What it started from. "like" is a copy of the last building. */
  origin: "new" | "like" | "campus" | "building" | "correction";
  /** The name of what it started from. */
  about: string;
  /** The officer's note or reason for sending it back. */
  comment: string;
  answers: Answers;
  /** `picks` holds only the surveyor's own ticks and unticks. Other items follow level 1's findings. */
  level2: { done: boolean; picks: Record<string, boolean> };
  members: Members;
  position: PositionSource;
  /** The position that the district was worked out from or copied with, until the surveyor chooses one. */
  district_from: Point | null;
  /** Damage on the building's record. It is shown, and never sent as this visit's. */
  known_damage: Facts | null;
  photos: Photo[];
  sketch?: Sketch | null;
  /** The last revision that the server confirmed. `content` is JSON text. */
  confirmed: { revision: string; content: string | null; building_url: string } | null;
  /** Revisions finished since then, with no reply yet. */
  unconfirmed: { revision: string; content: string }[];
  /** The surveyor has changed something. */
  unsent: boolean;
}

interface SurveyContent {
  building: string;
  campus: string | null;
  outcome: Outcome;
  form_version: number;
  surveyed_on: string;
  facts: Facts;
  members: Members;
  position: PositionSource;
}

interface Finished {
  at: number;
  /** The server has the answers. Photos may still be waiting. */
  stored: boolean;
  body: SurveyContent & { revision: string; base_revision: string | null; earlier_revisions: string[] };
}

/** A draft, or a survey in the outbox once `finished` is set. */
interface DeviceRecord {
  user: string;
  id: string;
  /** New at each write. A writer names the stamp that it last read, so tabs cannot overwrite each other. */
  stamp?: string;
  saved_at?: number;
  draft: Draft;
  finished: Finished | null;
  problem: { kind: string; errors: FieldErrors; latest?: Survey } | null;
  /** Another tab changed the same survey. */
  clash: boolean;
  /** The queued survey that this draft replaces when it is finished. */
  replaces?: { id: string; at: number };
}

interface QueuedRecord extends DeviceRecord {
  finished: Finished;
}

interface Visit {
  survey: string;
  name: string;
  outcome: Outcome;
  surveyed_on: string;
}

interface Receipt extends BuildingPoint, Visit {
  id: string;
  campus: string | null;
  url: string;
}

/** Small stored values, by name. */
interface Notes {
  pack: { pack: Pack; etag: string | null };
  /** When the server last answered, and the kind of failure since then. */
  contact: { at?: number; problem?: string | null };
  last: Draft;
  sent: Receipt[];
  [province: `districts-${string}`]: AreaOutlines & { edition?: string };
}

// The API's replies.

interface User {
  uid: string;
  name: string;
}

interface Survey {
  uid: string;
  building: string;
  building_url: string;
  reference: string;
  revision: string;
  source: string;
  state: string;
  comment: string;
  outcome: Outcome;
  surveyed_on: string;
  campus: string | null;
  facts: Facts;
  members: Partial<Members> | null;
  position: PositionSource | null;
  photos: (PhotoLabels & { uid: string; thumbnail_url: string })[];
}

interface KnownBuilding {
  uid: string;
  reference: string;
  survey: Survey | null;
}

interface AssignedCampus extends User {
  facts: Facts;
  record: string | null;
  visits: Visit[];
}

interface Assignment extends Omit<BuildingPoint, "building"> {
  uid: string;
  note: string;
  building: KnownBuilding | null;
  campus: AssignedCampus | null;
}

/** All that a surveyor needs for a day with no signal. */
interface Pack {
  user: User;
  tables: ScoringTables;
  /** A response to an earthquake is open. */
  responding?: boolean;
  assignments: Assignment[];
  returned: Survey[];
  own: (BuildingPoint & { survey: string; state: string })[];
  surveyed: [latitude: number, longitude: number, building: string, name: string][];
}

/** What `openPage` gives the form and the home screen. */
interface FieldPage {
  user: User;
  api: Api;
  outbox: import("../../static/field/outbox.js").Outbox;
  description: Description;
  /** The surveys, or those of another owner, such as `asInspector(user)`. */
  records: (owner?: string) => Promise<DeviceRecord[]>;
}

/** What the home screen's cards need. `attempt` runs an action and reports a failed write. */
interface CardContext extends Pick<FieldPage, "outbox" | "description"> {
  pack: Pack | null;
  attempt: (action: () => Promise<unknown>) => Promise<void>;
}
