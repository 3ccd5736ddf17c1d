import { AmbientLight, DirectionalLight, Group } from 'three';

/** To be turned with the camera, so that no side of the model is ever in the dark. */
export function lightRig(): Group {
  const key = new DirectionalLight('#ffffff', 2.4);
  const fill = new DirectionalLight('#ffffff', 0.4);
  key.position.set(-0.4, 0.6, 0.9);
  fill.position.set(0.8, -0.25, 0.55);
  return new Group().add(key, fill, new AmbientLight('#ffffff', 0.5));
}
