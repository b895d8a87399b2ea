// The tables that the phone scores with, from tables.py. Cells are in hundredths.

/** A Bangkok basin zone, or Ss and S1. */
type Hazard = number | [number, number];

interface ScoreSheet {
  regions: string[];
  ss_from: number[];
  s1_from: number[];
  basin_regions: Record<number, string>;
  items: string[];
  /** By region and building type, in the order of `items`. */
  cells: Record<string, Record<string, number[]>>;
}

interface ScoringTables {
  shape: number;
  inputs: {
    numbers: Record<string, { whole: boolean; min: number | null; max: number | null }>;
    choices: Record<string, string[]>;
    level2_types: Record<string, string[]>;
    buddhist_from: number;
    buddhist_offset: number;
  };
  needs: string[];
  cut_off: number;
  medium_from: number;
  features: Record<"severe" | "moderate" | "plan", string[]>;
  detailed: { findings: string[]; level2: string[]; damage: string[]; tall_in_basin_from: number };
  unsafe_damage: string[];
  provinces: Record<string, { areas: Record<string, string>; hazard: Hazard; districts: Record<string, Hazard> }>;
  regulations: {
    name: string;
    took_effect: number;
    rules: Record<string, [uses: string[], fact: string | null, least: number][]>;
  }[];
  fema: ScoreSheet & {
    level2_cells: Record<string, Record<string, number>>;
    level2_groups: Record<string, string>;
    level2_capped: string[];
    level2_recalled: boolean;
    low_rise_storeys: number;
    unknown_soil: { rock: string; basin: string };
  };
  dpt: ScoreSheet & {
    mid_rise_from: number;
    high_rise_from: number;
    unknown_soil: string;
    read_as: Record<string, string>;
    soil_items: Record<string, string>;
    unofficial: boolean;
  };
}
