#!/bin/sh
# A script to try check, rewrite and audit on. One of its two calls of expr has a fault.
steps=3
i=0
while [ "$i" -lt "$steps" ]; do
    i=`expr $i + 1`
    percent=`expr $i * 100 / $steps`
    echo "step $i of $steps: $percent%"
done
