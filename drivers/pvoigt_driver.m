% Serves an Octave call to pvoigt. src/routine/external/driver.ts describes the channel and the two files.
function pvoigt_driver(folder)
  % A test such as `if (x > 5)` would silently take one branch for a whole row. As an error, it leads to single points.
  warning('error', 'Octave:array-as-logical');
  ways = {'row', 'column', 'arrays', 'scalars'};
  addpath(folder);
  is_loaded = false;
  while true
    try
      if is_loaded
        ways = answer(folder, ways);
      else
        load_call(folder);
        is_loaded = true;
      end
    catch failure
      report(folder, failure);
    end
    fflush(stdout);
    % The shell holds the channel, where neither fclose('all') nor input() reaches it.
    if system('echo >&3 && read order <&3') ~= 0 || ~is_loaded, return; end
  end
end

function load_call(folder)
  evalin('base', fileread(fullfile(folder, 'setup.txt')));
  names = evalin('base', 'who')';
  taken = strcat(names, ' = evalin(''base'', ''', names, ''');');
  call = fileread(fullfile(folder, 'call.txt'));
  is_used = cellfun(@(name) ~isempty(regexp(call, ['\<' name '\>'], 'once')), names);
  fid = fopen(fullfile(folder, 'pvoigt_call.m'), 'w');
  fputs(fid, strrep(call, '%SETUP', strjoin(taken(is_used))));
  fclose(fid);
  rehash();
  nargin('pvoigt_call');
end

function [values, is_complex] = attempt(way, at, fixed)
  scalars = num2cell(fixed);
  if strcmp(way, 'scalars')
    [values, flags] = arrayfun(@(x) attempt('row', x, fixed), at);
    is_complex = any(flags);
    return;
  end
  if strcmp(way, 'column'), at = at(:); end
  if strcmp(way, 'arrays'), scalars = cellfun(@(value) value * ones(size(at)), scalars, 'UniformOutput', false); end
  [values, second] = pvoigt_call(at, scalars{:});
  if ~isnumeric(values) || numel(values) ~= numel(at)
    error('it returned %d values of type %s for %d points', numel(values), class(values), numel(at));
  end
  is_complex = iscomplex(values) || ~isempty(second);
  values = double(values(:).');
  if ~isempty(second), values = complex(values, double(second(:).')); end
end

% A function for scalars may take a vector and divide by it as a matrix, so one row is checked against single points.
function agrees = agrees_with_scalars(values, at, fixed)
  places = unique(round(linspace(1, numel(at), 5)));
  try
    alone = attempt('scalars', at(places), fixed);
    agrees = ~any(abs(values(places) - alone) > 0.1 * abs(alone));
  catch
    agrees = true;
  end
end

function [values, is_complex, ways] = evaluate(ways, at, fixed)
  persistent checked = '';
  for k = 1:numel(ways)
    try
      [values, is_complex] = attempt(ways{k}, at, fixed);
    catch failure
      if k == numel(ways), rethrow(failure); end
      continue;
    end
    if k < numel(ways) && numel(at) > 1 && ~strcmp(checked, ways{k})
      if ~agrees_with_scalars(values, at, fixed), continue; end
      checked = ways{k};
    end
    ways = ways(k:end);
    return;
  end
end

function ways = answer(folder, ways)
  fid = fopen(fullfile(folder, 'request'), 'r');
  request = fread(fid, Inf, 'double')';
  fclose(fid);
  [proof, seconds, count, points] = num2cell(request(1:4)){:};
  heads = reshape(request(7:end - points), [], count)';
  rows = mat2cell(request(end - points + 1:end), 1, heads(:, 1)');
  [values, flags] = deal(cell(1, count), false(1, count));
  for k = 1:count
    [values{k}, flags(k), ways] = evaluate(ways, rows{k}, heads(k, 2:end));
  end
  values = [values{:}];
  % Octave drops an imaginary part that is 0 throughout, so a routine that was complex once stays so.
  persistent is_complex = false;
  is_complex = is_complex || any(flags);
  numbers = [proof / 2, is_complex, real(values), imag(values)(1:is_complex * end)];
  whole = tic();
  while seconds > 0
    pass = tic();
    for k = 1:count, attempt(ways{1}, rows{k}, heads(k, 2:end)); end
    numbers(end + 1) = toc(pass);
    if toc(whole) >= seconds, break; end
  end
  fid = fopen(fullfile(folder, 'answer'), 'w');
  fwrite(fid, [numbers, numel(numbers)], 'double');
  fclose(fid);
end

function report(folder, failure)
  fid = fopen(fullfile(folder, 'failure'), 'w');
  fprintf(fid, '%s\n', strrep(failure.message, fullfile(folder, 'pvoigt_call.m'), 'the call'));
  for frame = failure.stack(:)'
    if ~isempty(frame.file) && isempty(strfind(frame.file, 'pvoigt_'))
      fprintf(fid, '%s, line %d, in %s\n', frame.file, frame.line, frame.name);
    end
  end
  fclose(fid);
end
