--TEST--
Switched off, it declares nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Show::fact('module, function, class', extension_loaded('apcu'), function_exists('apcu_fetch'), class_exists('APCUIterator'));
Show::fact('constant, setting, status', defined('APC_ITER_ALL'), ini_get('apc.enabled'), str_contains(json_encode(Status::get()), 'apcu'));
?>
--EXPECT--
module, function, class: false false false
constant, setting, status: false false false
