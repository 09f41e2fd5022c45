export default function run({ input }) {
  const hoard = [];
  while (input !== 'behave') if (input === 'hoard') hoard.push(new Array(1000).fill(hoard.length));
  return { value: 'done' };
}
