import { Random } from '../../../../solvers/random.js';

/**
 * TimPassLib files for evenly spaced trains of one line, with headways at each departure and 10 % supplement.
 * With `turn`, each train becomes the next one, which closes a cycle.
 */
export function corridorFiles({ seed = 1, trains = 2, trips = 3, period = 60, headway = 3, turn = false }) {
  const random = new Random(seed);
  const runs = Array.from({ length: trips }, () => 4 + random.below(12));
  const [events, activities, times]: string[][] = [[], [], []];
  const link = (type: string, from: number, to: number, lower: number, upper: number) =>
    activities.push(`${activities.length + 1};"${type}";${from};${to};${lower};${upper}`);
  const departure = (train: number, trip: number) => 2 * ((train % trains) * trips + trip) + 1;
  for (let train = 0; train < trains; train++) {
    let time = (train * period) / trains;
    runs.forEach((run, trip) => {
      const event = departure(train, trip);
      events.push(
        `${event};"departure";${trip + 1};1;>;${train + 1}`,
        `${event + 1};"arrival";${trip + 2};1;>;${train + 1}`,
      );
      times.push(`${event};${(time % period).toFixed(2)}`, `${event + 1};${((time + 1.1 * run) % period).toFixed(2)}`);
      time += 1.1 * run + 1;
      link('drive', event, event + 1, run, 1.5 * run);
      if (trip < trips - 1) link('wait', event + 1, event + 2, 1, 3);
      else if (turn) link('turnaround', event + 1, departure(train + 1, 0), 2, period + 1.5);
      if (trains > 1) link('headway', event, departure(train + 1, trip), headway, period - headway);
    });
  }
  return {
    'Config.csv': `period_length;${period}\n`,
    'Events.csv': `${events.join('\n')}\n`,
    'Activities.csv': `${activities.join('\n')}\n`,
    'Timetable.csv': `${times.join('\n')}\n`,
  };
}
