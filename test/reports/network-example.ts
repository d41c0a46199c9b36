import { networkFiles } from '../stages/network/max-plus/example.js';
import { report } from './example.js';

export const networkStages = (params: object = {}, path = 'net') => ({
  network: { uses: 'network.read', with: { path } },
  stability: { uses: 'network.max-plus', needs: { network: 'network' } },
  report: report(params),
});

const STOPS = ['Far West', '<b>Halt', 'Halt 2', 'Halt 3', 'WWW Main Station of a Very Long Name'];

/** One train, whose last four stations lie a minute apart after a run of 100. */
export const CROWDED = networkFiles(
  STOPS.slice(1).flatMap((stop, at) => [`departure; ${STOPS[at]}; R; >`, `arrival; ${stop}; R; >`]),
  [100, 0, 1, 0, 1, 0, 1].map((time, at) => `${time ? 'drive' : 'wait'}; ${at + 1}; ${at + 2}; ${time}; ${time}`),
  [0, 40, 40, 41, 41, 42, 42, 43],
);
