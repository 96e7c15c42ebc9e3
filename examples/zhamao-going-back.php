<?php

// Rewrites the extension's _cache.json as the two files that the zhamao framework's own LightCache reads.
// Stop the server first. Usage: php -n zhamao-going-back.php zm_data

declare(strict_types=1);

$read = static fn (string $path): array => json_decode(file_get_contents($path), true, 1024, JSON_THROW_ON_ERROR);
$write = static function (string $path, array $members): void {
    $flags = JSON_PRETTY_PRINT | JSON_UNESCAPED_SLASHES | JSON_UNESCAPED_UNICODE | JSON_PRESERVE_ZERO_FRACTION;
    $text = json_encode($members, $flags | JSON_THROW_ON_ERROR, 1024);
    if (is_file($path)) {
        copy($path, "$path.before-going-back");
        chmod("$path.before-going-back", 0600);
    }
    file_put_contents($path, $text);
};

set_error_handler(static fn (int $level, string $message): never => throw new ErrorException($message));

$folder = $argv[1] ?? throw new InvalidArgumentException('name the folder that holds _cache.json');
$values = $read("$folder/_cache.json");
$extra = $values['__zm_cache__'] ?? exit("The files are in the framework's form already.\n");
unset($values['__zm_cache__']);

$notJson = array_fill_keys(array_keys($extra['escaped'] ?? []), null);
$persistent = $expiring = [];
foreach ($values + ($extra['expiring'] ?? []) + $notJson as $key => $value) {
    if ($value === null || is_float($value)) {
        echo "Left out \"$key\": the framework cannot load its value, or it has none.\n";
        continue;
    }
    if (isset($extra['deadlines'][$key])) {
        $expiring[$key] = ['expire' => $extra['deadlines'][$key], 'value' => $value];
    }
    if (isset($values[$key]) && is_int($key)) {
        echo "Left out \"$key\": the framework cannot load a persistent key that is a number.\n";
    } elseif (isset($values[$key])) {
        $persistent[$key] = $value;
    }
}

// The entries in .state.json date from before the move, and would override newer values.
$state = is_file("$folder/.state.json") ? $read("$folder/.state.json") : [];
$write("$folder/.state.json", ['expiring_light_cache' => $expiring] + $state);
$write("$folder/_cache.json", $persistent);
