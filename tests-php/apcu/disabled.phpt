--TEST--
Disabled by apc.* or without a table, everything is there and nothing is cached
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$code = <<<'PHP'
    set_error_handler(fn ($level, $message) => print("$message\n"));
    echo json_encode([
        apcu_enabled(), apcu_store('k', 1), apcu_add('k', 1), apcu_fetch('k', $hit), $hit, apcu_exists('k'), apcu_delete('k'),
        apcu_inc('k', 1, $done), $done, apcu_cas('k', 0, 1), apcu_key_info('k'), apcu_clear_cache(), apcu_store(['k' => 1]),
        apcu_delete(['k']), apcu_exists(['k']), apcu_fetch(['k', 'l', 'm'], $hit), $hit, apcu_cache_info(), apcu_sma_info(),
        apcu_entry('k', fn () => 'computed'),
    ]), "\n";
    try {
        new APCUIterator();
    } catch (Error $error) {
        echo $error->getMessage(), "\n";
    }
    PHP;
$noTable = ['zm_cache.shm_path' => TempDir::create() . '/absent/table', 'display_errors' => 0];
$run = fn (array $ini): string => Php::run($code, $ini + Side::ours())->output();
echo implode(array_unique(array_map($run, [['apc.enabled' => 'Off'], ['apc.enable_cli' => 0], $noTable])));

// A server needs no apc.enable_cli, and a pool can opt out.
foreach ([[], ['php_admin_flag[apc.enabled]' => 'off']] as $pool) {
    $fpm = new Fpm(['zm_cache.apcu' => 1], workers: 1, pool: $pool);
    echo $fpm->get($fpm->page('echo json_encode([apcu_enabled(), apcu_store("k", 1)]);')), "\n";
}
?>
--EXPECT--
apcu_cache_info(): No APC info available.  Perhaps APC is not enabled? Check apc.enabled in your ini file
apcu_sma_info(): No APC SMA info available.  Perhaps APC is disabled via apc.enabled?
[false,false,false,false,false,false,false,false,false,false,null,true,{"k":-1},["k"],[],[],true,false,false,"computed"]
APC must be enabled to use APCUIterator
[true,true]
[false,false]
