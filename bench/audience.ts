import { readFrameHeader } from '../domain/frames/codec.ts';
import type { FrameRequest } from '../domain/frames/frame.ts';
import { describeSpec } from '../domain/models/registry.ts';
import { MESSAGE_EVENT, type ServerMessage } from '../domain/protocol.ts';
import type { Spec } from '../domain/spec/spec.ts';
import { resolveDisplay } from '../domain/view/display.ts';
import { project } from '../domain/view/projection.ts';
import { planeRequest } from '../domain/view/requests.ts';
import { dial } from '../tests/support/sockets.ts';

/** The picture's share of a 1440×900 window. */
const PICTURE = { x: 0, y: 0, width: 980, height: 520 };

/** What the session page asks for while a run is going and nobody has touched the view. */
export function defaultRequest(spec: Spec): FrameRequest {
  const display = resolveDisplay(describeSpec(spec), {});
  return planeRequest(display, project(display, PICTURE), 'moving');
}

export interface Arrival {
  at: number;
  step: number;
  seq: number;
  bytes: number;
}

interface Seat {
  url: string;
  sessionId: string;
  runId: string;
  request: FrameRequest;
}

/** Speaks as a session page does, without drawing. Resolves at its first frame. */
export function joinAsViewer(
  { url, sessionId, runId, request }: Seat,
  onFrame: (arrival: Arrival) => void = () => {},
): Promise<ReturnType<typeof dial>> {
  const socket = dial(url, sessionId);
  const subscription = 'picture';
  return new Promise((resolve, reject) => {
    socket.once('connect_error', reject);
    socket.on(MESSAGE_EVENT, (message: ServerMessage) => {
      if (message.type === 'welcome') {
        socket.say({ type: 'watch', runId, afterSeq: 0 });
        socket.say({ type: 'subscribe', subscription, runId, request });
      } else if (message.type === 'frame') {
        socket.say({ type: 'frame-ack', subscription });
        const bytes = message.bytes as Uint8Array;
        const { step, seq } = readFrameHeader(bytes);
        onFrame({ at: performance.now(), step, seq, bytes: bytes.length });
        resolve(socket);
      }
    });
  });
}
