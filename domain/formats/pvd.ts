import { escapeXml, XML_DECLARATION } from './text.ts';

/** The index of a ParaView time series. File names are relative to it. */
export function writePvd(steps: readonly { time: number; fileName: string }[]): string {
  const entries = steps.map(
    ({ time, fileName }) =>
      `<DataSet timestep="${time}" part="0" file="${escapeXml(fileName)}"/>\n`,
  );
  return `${XML_DECLARATION}
<VTKFile type="Collection" version="1.0" byte_order="LittleEndian">
<Collection>
${entries.join('')}</Collection>
</VTKFile>
`;
}
