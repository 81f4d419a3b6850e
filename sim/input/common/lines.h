#pragma once

#include "sim/input/file/lines.h"
