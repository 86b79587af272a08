export interface AnalyzeFlags {
  top?: string;
  time?: number;
  cutSets?: boolean;
  mostProbable?: number;
  importance?: boolean;
  mttf?: boolean;
  samples?: number;
  seed?: number;
  svg?: string;
  json?: boolean;
  commonCause: boolean;
  histograms?: 'scram' | 'specification';
  maxNodes?: number;
  maxStates?: number;
  maxMegabytes?: number;
  maxElements?: number;
  maxGroupEvents?: number;
}
