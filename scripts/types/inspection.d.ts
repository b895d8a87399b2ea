// Inspections after an earthquake: what the phone stores of them, and what the API returns.

type Notice = "green" | "yellow" | "red";
type Bilingual = [thai: string, english: string];

/** From inspection_words.py. */
interface InspectionWords {
  dangers: Choice[];
  ratings: Choice[];
  notices: Record<Notice, { colour: Bilingual; heading: Bilingual; meaning: Bilingual }>;
  restrictions: Bilingual[];
  sheet: Record<string, Bilingual>;
  limits: Record<string, number>;
  time_zone: string;
}

/** The notice on a building. A new inspection replaces only those in `seen`. */
interface Standing {
  notice: Notice | "";
  disputed?: boolean;
  seen: string[];
  inspected_at?: string | null;
  restrictions?: string;
}

interface BuildingToInspect {
  uid: string;
  name: string;
  latitude: number | null;
  longitude: number | null;
  standing?: Standing | null;
}

interface Call {
  complaint: string;
  caller_name: string;
  caller_phone: string;
  called_at: string;
}

/** Its uid is the case's. */
interface Card extends BuildingToInspect {
  response: string;
  building: string | null;
  address: string;
  collapse_reported: boolean;
  calls?: Call[];
}

interface InspectorPack {
  user: User & { licence: string };
  responses: (User & { authority: string })[];
  cards: Card[];
  buildings: BuildingToInspect[];
}

/** A known building that can be inspected, with its case if it has one. */
interface Target extends BuildingToInspect {
  case?: string | null;
  collapse_reported?: boolean;
  response?: string;
}

/** `answers` holds the name and position, a rating under each danger's key, and the form's other fields. */
interface InspectionDraft extends Pick<Draft, "building" | "answers" | "position" | "photos" | "unsent"> {
  kind: "inspection";
  response: InspectorPack["responses"][number];
  /** Null for a new building. */
  target: Target | null;
  /** The common restrictions that are ticked, as they print. */
  restrictions: string[];
}

interface InspectionBody {
  response: string;
  case: string | null;
  collapse_reported: boolean;
  building: Omit<BuildingToInspect, "standing">;
  code: string;
  inspected_at: string;
  licence: string;
  went_inside: boolean;
  ratings: Record<string, string>;
  notice: Notice;
  reason: string;
  restrictions: string;
  barricades: boolean;
  detailed_evaluation: boolean;
  note: string;
  seen: string[];
}

/** It never changes, since its notice may already be on a wall. */
interface FinishedInspection {
  uid: string;
  at: number;
  stored: boolean;
  body: InspectionBody;
  authority: string;
  inspector_name: string;
  reply?: { building: string; standing: Standing };
}

/** One of this phone's inspections: in the outbox if it has a `record`, or else sent. */
interface OwnInspection extends FinishedInspection {
  id: string;
  record?: DeviceRecord;
}

interface Notes {
  /** `knew` lists this phone's inspections that the server had before it made the pack. */
  cards: { pack: InspectorPack; etag: string | null; knew: string[] };
  inspected: OwnInspection[];
  licence: string;
}

/** What a printed notice shows. */
type SheetData = Pick<FinishedInspection, "authority" | "inspector_name"> &
  Pick<
    InspectionBody,
    | "notice"
    | "code"
    | "inspected_at"
    | "licence"
    | "restrictions"
    | "went_inside"
    | "barricades"
    | "detailed_evaluation"
  > & { building: { name: string } };
