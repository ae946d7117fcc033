#!/bin/sh
# Writes the OpenEXR files here with the reference library, through the tools of OpenImageIO and OpenEXR.
set -e
cd "$(dirname "$0")"
ramps='--pattern fill:topleft=0.1,0.2,3:topright=9,0.2,0.5:bottomleft=0.3,2,0.1:bottomright=0.02,0.03,0.01'
sky="$ramps 70x37 3 --fill:color=900,800,700 3x2+41+9 --fill:color=0.5,0.25,0.125 24x8+0+24"
save='--nosoftwareattrib --eraseattrib DateTime'
for packing in rle zips zip pxr24 b44a dwaa; do
  oiiotool $sky --ch R,G,B,A=1 $save -d half --compression $packing -o half-$packing.exr
done
for packing in pxr24 dwab; do
  oiiotool $sky $save -d float --compression $packing -o float-$packing.exr
done
# PIZ shrinks only larger blocks, and takes its 16-bit path only past 16,384 distinct words.
oiiotool $ramps 141x71 3 --ch R,G,B,A=1 $save -d half --compression piz -o half-piz.exr
oiiotool $ramps 221x31 3 --noise:type=uniform:max=0.0005:seed=1 --fullsize 221x110+0+0 $save -d float --compression piz -o float-piz.exr
oiiotool $sky $save -d half --tile 32 16 --attrib openexr:lineOrder decreasingY -o tiles.exr
oiiotool $sky --ch Y=G $save -d half -o grey.exr
oiiotool $sky --crop 30x20+21+5 $save -d half -o cropped.exr
oiiotool $sky --ch A.Diffuse.R=B,A.Diffuse.G=R,A.Diffuse.B=G,L.Combined.R=R,L.Combined.G=G,L.Combined.B=B,L.Depth.Z=R \
  $save -d half --compression dwaa -o layers.exr
oiiotool $sky --ch Z=R,N=G $save --attrib oiio:subimagename depth $sky $save --attrib oiio:subimagename sky --siappend -d half -o parts.exr
exr2aces half-zip.exr aces.exr
