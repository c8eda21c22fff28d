%define api.reader
%include "combined.y"
