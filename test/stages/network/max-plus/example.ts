// Small synthetic networks as TimPassLib files.

/** An event is `kind; stop; line; direction`, and an activity `type; from; to; lower; upper`. Both count from 1. */
export function networkFiles(events: string[], activities: string[], times?: number[], folder = 'net') {
  const numbered = (rows: unknown[]) => rows.map((row, at) => `${at + 1}; ${row}\n`).join('');
  return {
    [`${folder}/Config.csv`]: 'period_length; 60\n',
    [`${folder}/Events.csv`]: numbered(events.map((event) => `${event}; 1`)),
    [`${folder}/Activities.csv`]: numbered(activities),
    ...(times && { [`${folder}/Timetable.csv`]: numbered(times) }),
  };
}

/** One train shuttles between A and B. It needs 50 of the 60 minutes, and has buffers of 1, 2, 0 and 7. */
export const SHUTTLE = {
  events: ['departure; A; S1; >', 'arrival; B; S1; >', 'departure; B; S1; <', 'arrival; A; S1; <'],
  activities: ['drive; 1; 2; 20; 22', 'turnaround; 2; 3; 5; 64', 'drive; 3; 4; 20; 22', 'turnaround; 4; 1; 5; 64'],
  times: [20, 41, 48, 8],
};
